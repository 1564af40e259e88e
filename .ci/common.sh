# shellcheck shell=bash
# What the checks share. They source it from the top of the checkout.

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Runs a command, and shows its output only if it fails.
quietly() {
    local log
    log=$("$@" 2>&1) || { printf '%s\n' "$log" | sed -E '/^\[[0-9]+\/[0-9]+\] /d'; return 1; }
}

# Sets up a build of its own in $scratch/build, with warnings as errors and the given options.
set_up_build() {
    quietly meson setup "$scratch/build" -Dwerror=true -Dsqlite=disabled "$@"
}

# Prints the project's files that match any of the patterns, but not symbolic links, whose targets are among them.
files() {
    local file
    git ls-files --cached --others --exclude-standard -- "$@" | while read -r file; do
        [ -L "$file" ] || [ ! -f "$file" ] || echo "$file"
    done
}

# Prints the scripts without a suffix whose first line names this interpreter.
scripts_in() {
    local file
    files '*' | grep -E '(^|/)[^./]+$' | while read -r file; do
        ! head -n 1 "$file" | grep -aqE "^#!.*[/ ]($1)\b" || echo "$file"
    done
}
