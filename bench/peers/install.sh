#!/bin/sh
# Installs the programs that the benchmark compares with into build-peers/, without root:
#
#   build-peers/venv/bin/python   with the Python packages named below, and any given as arguments
#   build-peers/hypre_amg         built against Debian's libhypre-dev
#
# What the system already has is used as it is. Exits 1 if a peer could not be installed.
set -u
here=$(cd "$(dirname "$0")" && pwd)
peers="$here/../../build-peers"
mkdir -p "$peers" && cd "$peers" || exit 1
peers=$(pwd)

install_python() {
  [ -x venv/bin/pip ] || python3 -m venv --system-site-packages venv || return 1
  venv/bin/python -m pip install --quiet --disable-pip-version-check pyamg "$@"
}

# Unpacks the Debian packages that are missing, with private lists and caches.
unpack_hypre() {
  mkdir -p apt/lists/partial apt/cache/archives/partial || return 1
  set -- -qq -o "Dir::State::lists=$peers/apt/lists" -o "Dir::Cache=$peers/apt/cache" \
    -o Debug::NoLocking=1
  apt-get "$@" update || return 1
  apt-get "$@" install --download-only --no-install-recommends -y libhypre-dev || return 1
  for package in apt/cache/archives/*.deb; do dpkg -x "$package" debian || return 1; done
}

install_hypre() {
  if [ ! -f /usr/include/hypre/HYPRE.h ] && [ ! -f debian/usr/include/hypre/HYPRE.h ]; then
    unpack_hypre || return 1
  fi
  arch=$(cc -print-multiarch) || return 1
  set --
  for root in "$peers/debian" ""; do
    lib="$root/usr/lib/$arch"
    set -- "$@" "-I$root/usr/include/hypre" "-I$lib/openmpi/include"
    for folder in "$lib" "$lib/openmpi/lib" "$lib/blas" "$lib/lapack" "$lib/openblas-pthread"; do
      set -- "$@" "-L$folder" "-Wl,-rpath,$folder"
    done
  done
  cc -O2 "$here/hypre_amg.c" "$@" -Wl,--disable-new-dtags -lHYPRE -lmpi -o hypre_amg
}

status=0
install_python "$@" || { echo 'could not install the Python peers' >&2; status=1; }
install_hypre || { echo 'could not build against hypre (Debian: libhypre-dev)' >&2; status=1; }
exit $status
