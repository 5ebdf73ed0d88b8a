#!/bin/sh
# Packs a finished build, configured with --prefix /usr, into BUILD/pfsddp_VERSION_ARCHITECTURE.deb.
# `./setup.sh deb` runs it. DEBFULLNAME and DEBEMAIL name the package's maintainer.
set -eu
umask 022
control=$(realpath "$(dirname "$0")/control")
cd "$1"
version=$(./pfsddp --version | cut -d ' ' -f 2)
architecture=$(dpkg --print-architecture)
maintainer="${DEBFULLNAME:-The pfsddp authors} <${DEBEMAIL:-pfsddp@example.invalid}>"
package=$PWD/pfsddp_${version}_$architecture.deb

# dpkg-shlibdeps wants the layout of a source package around the files.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/debian/pfsddp
meson install --no-rebuild --quiet --strip --destdir "$root"
if [ ! -x "$root/usr/bin/pfsddp" ]; then
  echo "$1 was not configured with --prefix /usr." >&2
  exit 1
fi
cd "$root"
library=$(find "$root/usr/lib" -type f -name 'libpfsddp.so.*')
chmod 644 "$library"

doc=usr/share/doc/pfsddp
mv $doc/LICENSE $doc/copyright
ln -s copyright $doc/LICENSE
printf 'pfsddp (%s) unstable; urgency=medium\n\n  * Release %s, packed from its source tree.\n\n -- %s  %s\n' \
  "$version" "$version" "$maintainer" "$(date -R -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")" >$doc/changelog
gzip -9n $doc/changelog usr/share/man/man1/pfsddp.1

# Vim loads this folder by itself.
mkdir -p usr/share/vim/vimfiles/pack/pfsddp/start
ln -s ../../../../../pfsddp/editors/vim usr/share/vim/vimfiles/pack/pfsddp/start/sddp

mkdir DEBIAN
soversion=${library##*.so.}
echo "libpfsddp ${soversion%%.*} pfsddp (>= $version)" >DEBIAN/shlibs
echo 'activate-noawait ldconfig' >DEBIAN/triggers
find usr -type f -print0 | LC_ALL=C sort -z | xargs -0 md5sum >DEBIAN/md5sums

# Open MPI is loaded only under mpirun, so it is not among these.
printf 'Source: pfsddp\n\nPackage: pfsddp\nArchitecture: any\n' >"$work/debian/control"
depends=$(cd "$work" && dpkg-shlibdeps -O "$root/usr/bin/pfsddp" "$library")

while IFS= read -r line; do
  case $line in
    *@VERSION@) value=$version ;;
    *@ARCHITECTURE@) value=$architecture ;;
    *@MAINTAINER@) value=$maintainer ;;
    *@SIZE@) value=$(du -sk --apparent-size usr | cut -f 1) ;;
    *@DEPENDS@) value=${depends#shlibs:Depends=} ;;
    *) value= ;;
  esac
  printf '%s%s\n' "${line%@*@}" "$value"
done <"$control" >DEBIAN/control

dpkg-deb --root-owner-group --build "$root" "$package.part" >/dev/null
mv "$package.part" "$package"
echo "Built $package. Install it with: sudo apt install $package"
