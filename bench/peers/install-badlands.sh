#!/bin/sh
# install-badlands.sh FOLDER VERSION: adds Badlands to the virtual environment in FOLDER. It is built
# from source, which takes gfortran. It imports meshplex without declaring it; that comes from Debian.
set -eu
cd "$1"
bin/python -m pip install --quiet --prefer-binary "badlands==$2" meshio
if [ ! -d debian ]; then
  apt-get -qq download python3-meshplex python3-npx
  for package in ./*.deb; do dpkg -x "$package" debian; done
fi
packages=$(bin/python -c 'import sysconfig; print(sysconfig.get_path("purelib"))')
cp -R debian/usr/lib/python3/dist-packages/. "$packages"
