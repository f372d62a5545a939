# Shared by the scripts of this workspace, which source it from the root.

# need_package COMMAND-THAT-FINDS-IT APT-NAME DNF-NAME BREW-NAME
need_package() {
    if eval "$1" >/dev/null 2>&1; then
        return
    fi
    echo "installing $2" >&2
    local as_root=()
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    if command -v apt-get >/dev/null; then
        "${as_root[@]}" apt-get update -qq
        "${as_root[@]}" apt-get install -y -qq "$2"
    elif command -v dnf >/dev/null; then
        "${as_root[@]}" dnf install -y "$3"
    elif command -v brew >/dev/null; then
        brew install "$4"
    else
        echo "please install $2, and run this again" >&2
        exit 1
    fi
}

# The feature rug builds GMP from source.
prepare_for_gmp() {
    need_package 'command -v m4' m4 m4 m4
    # Its inner loops are in assembly, so more optimisation of its C only lengthens the build.
    export CFLAGS=${CFLAGS:--O1}
    # Much of that build is shell scripts, and dash takes a quarter off it.
    if [ -x /bin/dash ]; then
        export CONFIG_SHELL=${CONFIG_SHELL:-/bin/dash}
    fi
}

# use_venv FOLDER: makes it if need be, and activates it.
use_venv() {
    need_package 'python3 -c "import ensurepip"' python3-venv python3 python
    [ -x "$1/bin/pip" ] || python3 -m venv "$1"
    source "$1/bin/activate"
}

# Into the active environment. uv takes a third of pip's time, but does not read pip's settings.
install_packages() {
    pip install --quiet uv && uv pip install --quiet "$@" || pip install --quiet "$@"
}

# Builds wigner_rs from this checkout, into the active environment.
install_module() {
    pip install --quiet --force-reinstall --no-deps .
}

need_native_tools() {
    need_package 'command -v cmake' cmake cmake cmake
    need_package 'command -v gfortran' gfortran gcc-gfortran gcc
    need_package 'command -v c++' g++ gcc-c++ gcc
    need_package 'command -v pkg-config' pkg-config pkgconf pkgconf
}

# Builds the C library and the Fortran module into target/native/prefix, and points pkg-config there.
install_native() {
    cmake -S crates/wigner-c -B target/native/build --log-level=WARNING -DCMAKE_INSTALL_LIBDIR=lib \
        -DCMAKE_INSTALL_PREFIX="$PWD/target/native/prefix" -DWIGNER_CARGO_TARGET_DIR="$PWD/target" > /dev/null
    cmake --build target/native/build > /dev/null
    cmake --install target/native/build > /dev/null
    export PKG_CONFIG_PATH="$PWD/target/native/prefix/lib/pkgconfig"
}
