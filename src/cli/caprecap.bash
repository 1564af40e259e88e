# shellcheck shell=bash
# Bash completion for caprecap. It asks the command for its subcommands, methods and options, so it never goes stale.

# The options of a subject, one "name,type,value" a line.
_caprecap_options() {
    "$1" methods "$2" --csv options 2>/dev/null | tail -n +2 | cut -d, -f1-3
}

_caprecap_methods() {
    "$1" methods --csv methods 2>/dev/null | tail -n +2 | cut -d, -f1
}

# Prints the words that may come next. It prints none where a file's name is wanted, which the shell then offers.
_caprecap_words() {
    local program=$1 current=$2 previous=$3 command=${COMP_WORDS[1]} options

    if ((COMP_CWORD == 1)); then
        "$program" --help | sed -n '/^Commands/,/^$/s/^  \([a-z]*\) .*/\1/p'
        echo --help --version
        return
    fi
    if [[ $previous == --fit || $previous == --family || ($COMP_CWORD == 2 && $command =~ ^(fit|methods)$) ]]; then
        _caprecap_methods "$program"
        [[ $command == methods ]] && echo data compare convert simulate study design codes
        return
    fi
    case $command in
    fit) options=$(_caprecap_options "$program" "${COMP_WORDS[2]}") ;;
    *) options=$(_caprecap_options "$program" "$command") ;;
    esac
    case $command in
    fit | compare | describe | check | convert) options+=$'\n'$(_caprecap_options "$program" data) ;;
    esac
    if [[ $current == -* ]]; then
        sed -n 's/^\([^,]*\),.*/--\1/p' <<<"$options"
        "$program" "$command" --help 2>/dev/null | sed -n '/^Output/,/^$/s/^  \(--[a-z]*\) .*/\1/p'
    elif [[ $previous == --csv ]]; then
        "$program" "$command" --help 2>/dev/null | sed -n '/^Tables/,/^$/s/^  //p'
    elif [[ $previous =~ ^--[a-z-]+$ ]]; then
        sed -n "s/^${previous#--},choice,//p" <<<"$options" | tr '|' ' '
    fi
}

_caprecap() {
    local program=${COMP_WORDS[0]/#\~/$HOME} current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} word

    if [[ $current == = ]]; then # Bash splits --name=value into three words.
        current=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    COMPREPLY=()
    for word in $(_caprecap_words "$program" "$current" "$previous"); do
        [[ $word == "$current"* ]] && COMPREPLY+=("$word")
    done
    return 0
}

complete -o default -F _caprecap caprecap
