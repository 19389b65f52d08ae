# shellcheck shell=bash disable=SC2154 # common.sh sets python_home
# The licences of all that a wheel bundles.

# Compiled into the extension from their headers, so no shared library names them.
header_packages=(libeigen3-dev libcli11-dev nlohmann-json3-dev libfmt-dev)

# Usage: package_of FILE. Debian may list it with or without /usr.
package_of() {
  local file
  file=$(realpath "$1")
  { dpkg-query -S "$file" || dpkg-query -S "${file#/usr}"; } 2>/dev/null | cut -d : -f 1 | grep -m 1 . ||
    fail "$file is from no Debian package, so its licence is not known"
}

# Usage: gather_licences BUNDLED_FOLDER EXTENSION KOKKOS_DIR TARGET_FOLDER
# EXTENSION is as it was built, and so still links the system's libraries.
gather_licences() {
  local target=$4 packages=("${header_packages[@]}") linked bundled name library package
  mapfile -t linked < <(ldd "$2" | awk '$2 == "=>" { print $3 }' | xargs realpath)
  for bundled in "$1"/*; do
    name=$(basename "$bundled" | sed -E 's/-[0-9a-f]{8}\././') # auditwheel adds a hash
    library=$(printf '%s\n' "${linked[@]}" | grep -m 1 -F "/$name") ||
      fail "could not tell where $name came from"
    package=$(package_of "$library") || exit 1
    packages+=("$package")
  done
  mapfile -t packages < <(printf '%s\n' "${packages[@]}" | sort -u)

  mkdir -p "$target/common-licenses"
  for package in "${packages[@]}"; do
    cp "/usr/share/doc/$package/copyright" "$target/$package.txt"
  done
  cp -L /usr/share/common-licenses/* "$target/common-licenses"
  cp "$python_home"/lib/python*/site-packages/nanobind-*.dist-info/licenses/LICENSE "$target/nanobind.txt"
  # These two state their licence in the comment that opens a header.
  sed '/\*\//q' "$python_home"/lib/python*/site-packages/nanobind/ext/robin_map/include/tsl/robin_map.h \
    >"$target/robin-map.txt"
  sed '/^#/,$d' "$(find "${3%/lib*}/include" -name Kokkos_Core.hpp -print -quit)" >"$target/kokkos.txt"

  {
    echo "This wheel holds FFTW, so it may be passed on only under the GNU GPL, version 2 or later,"
    echo "and as the other licences in this folder allow. Those include offering the source:"
    echo "rarefy's own, Kokkos's, nanobind's, and that of these Debian packages, which"
    echo "\`apt-get source SOURCE=VERSION\` fetches. The texts that they cite from"
    echo "/usr/share/common-licenses are in common-licenses."
    echo
    # shellcheck disable=SC2016 # dpkg expands these
    dpkg-query -W -f '${Package}: ${source:Package}=${source:Version}\n' "${packages[@]}"
  } >"$target/README.txt"
}
