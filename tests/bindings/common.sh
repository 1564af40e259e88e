# shellcheck shell=bash
# What the checks of the bindings share. It leaves the caller in $scratch, outside the checkout.

source .ci/common.sh
root=$PWD
cd "$scratch" || exit

# Relative paths let ccache know a source again, whichever temporary folder it was copied to.
export CCACHE_BASEDIR=${TMPDIR:-/tmp} CCACHE_NOHASHDIR=1
export CAPRECAP_ROOT=$root PYTHONDONTWRITEBYTECODE=1

# Commits the checkout, as it stands, to a new repository in source/.
make_repository() {
    git init --quiet source
    git -C "$root" ls-files -z --cached --others --exclude-standard |
        tar -C "$root" --null --files-from - --ignore-failed-read -cf - | tar -C source --no-same-owner -xf -
    git -C source add --all
    git -C source -c user.name=test -c user.email=test@example.org commit --quiet --message 'The checkout'
}

# run_pytest PYTHON ARGUMENT...
run_pytest() {
    PYTHONPATH=$root/tests/bindings "$1" -m pytest --quiet -p no:cacheprovider "${@:2}"
}

# expect_batch_fit WHAT COMMAND...: the command prints the survival that build/caprecap finds in the batch example.
expect_batch_fit() {
    local expected found
    expected=$("$root/build/caprecap" fit batch "$root/examples/data/batch.csv" --csv estimates |
        LC_ALL=C awk -F, '$1 == "phi" && !seen++ { printf "%.4f", $4 }')
    found=$("${@:2}")
    if [[ -z $expected || $found != *"$expected"* ]]; then
        echo "$1 printed '$found', and not the survival $expected"
        return 1
    fi
    echo "$1 fits the batch example"
}
