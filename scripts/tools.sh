# shellcheck shell=bash
# Installs outside tools. Sourced, from the repository's root, by the other scripts and .ci/run.

# Whether what the Debian package $1 provides is here already.
have() {
    case $1 in
        python3-venv) python3 -c 'import ensurepip, venv' 2>/dev/null ;;
        gcc-riscv64-unknown-elf) command -v riscv64-unknown-elf-gcc >/dev/null ;;
        *) command -v "$1" >/dev/null ;;
    esac
}

# Installs those of the given Debian packages that are missing. Without apt it names them and exits with 3.
need_packages() {
    local package missing=() as_root=(env DEBIAN_FRONTEND=noninteractive)
    for package in "$@"; do
        have "$package" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if ! have apt-get; then
        echo "Missing: ${missing[*]}. Install them with your system's package manager, then run this again." >&2
        exit 3
    fi
    if ((EUID != 0)); then
        if ! have sudo; then
            echo "Missing tools. As root, run: apt-get install ${missing[*]}" >&2
            exit 3
        fi
        as_root=(sudo "${as_root[@]}")
    fi
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" apt-get install -qq -y --no-install-recommends "${missing[@]}"
}

need_rust() {
    have cargo || PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
    if ! have cargo; then
        echo "Missing: Rust. Install it with rustup, then run this again." >&2
        exit 3
    fi
}

# Makes the virtual environment $1 hold the requirements in the file $2. It is remade when they change.
need_venv() {
    local venv=$1 requirements=$2
    if cmp -s "$requirements" "$venv/requirements.txt" && "$venv/bin/pip" --version >/dev/null 2>&1; then
        return 0
    fi
    need_packages python3-venv
    python3 -m venv --clear "$venv"
    "$venv/bin/pip" install --quiet --disable-pip-version-check --requirement "$requirements"
    cp "$requirements" "$venv/requirements.txt"
}

# `cargo test` with these arguments. It fails if they match no test, where cargo alone would pass.
run_tests() {
    local log status=0
    log=$(mktemp)
    cargo test --workspace --locked "$@" | tee "$log" || status=$?
    if ((status == 0)) && ! grep --quiet 'test result: ok. [1-9]' "$log"; then
        echo "No test matches: $*" >&2
        status=1
    fi
    rm "$log"
    return "$status"
}
