# shellcheck shell=bash
# What the scripts in tools share. All that they say goes to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
cache=${XDG_CACHE_HOME:-${HOME:-$root}/.cache}/rarefy

say() { printf '%s\n' "$*" >&2; }

fail() {
  say "error: $*"
  exit 1
}

cores() { env -u OMP_NUM_THREADS nproc 2>/dev/null || getconf _NPROCESSORS_ONLN; }

# The cores, or fewer if memory is short: a compiler may take 1.5 GB.
build_jobs() {
  if [[ -n ${CMAKE_BUILD_PARALLEL_LEVEL:-} ]]; then
    echo "$CMAKE_BUILD_PARALLEL_LEVEL"
  elif [[ -r /proc/meminfo ]]; then
    awk -v n="$(cores)" '/^MemAvailable:/ { fit = int($2 / 1500000); if (fit < n) n = fit }
                         END { print (n < 1 ? 1 : n) }' /proc/meminfo
  else
    cores
  fi
}

# With -h or --help among the arguments, prints the script's opening comment and exits.
offer_help() {
  local argument
  for argument in "$@"; do
    if [[ $argument == -h || $argument == --help ]]; then
      sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0"
      exit 0
    fi
  done
}

# Runs a command, and shows its output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) && return
  say "$output"
  return 1
}

has_apt() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }

# Installs those of the named Debian packages that are missing. Elsewhere it does nothing.
install_packages() {
  has_apt || return 0
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  say "Installing with apt-get: ${missing[*]}"
  if ((EUID != 0)); then
    command -v sudo >/dev/null ||
      fail "there is no sudo; as root, run: apt-get install --no-install-recommends ${missing[*]}"
    as_root=(sudo)
  fi
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300)
  # One dead repository fails the update, though the others may hold all that we need.
  quietly "${apt[@]}" update || say "apt-get update failed; trying with the lists as they are"
  quietly "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" ||
    fail "could not install: ${missing[*]}"
}

# shellcheck source=tools/lib/kokkos.sh
source "$root/tools/lib/kokkos.sh"
# shellcheck source=tools/lib/python.sh
source "$root/tools/lib/python.sh"

say_requirements() {
  say "Install these with your system's package manager, and run this again (docs/install.md):
  a C++20 compiler, CMake 3.22, Ninja, pkg-config, Kokkos 3.4 or later with OpenMP, FFTW 3,
  VTK 9, HDF5, liblzma, yaml-cpp, fmt, Eigen 3, CLI11, nlohmann-json.
  Gmsh, MPI and GoogleTest are optional.
Name the folders of any that CMake does not find in CMAKE_PREFIX_PATH."
}

install_build_packages() {
  install_packages g++ cmake ninja-build pkg-config dpkg-dev file libfftw3-dev libvtk9-dev \
    libhdf5-dev liblzma-dev libyaml-cpp-dev libfmt-dev libeigen3-dev libcli11-dev \
    nlohmann-json3-dev libopenmpi-dev openmpi-bin libgtest-dev libgmock-dev gmsh \
    git python3-dev python3-venv
}

# Usage: configure PRESET FOLDER [CMAKE_OPTION...]. Installs what the build needs and configures it.
configure() {
  local preset=$1 folder=$root/$2 kokkos
  install_build_packages
  if ! command -v cmake >/dev/null || ! command -v ninja >/dev/null; then
    say_requirements
    exit 1
  fi
  kokkos=$(threaded_kokkos) || exit 1

  # A newer compiler's new warnings must not stop a user, so only CI makes errors of them. A
  # folder that has them on keeps them, since a change rebuilds everything.
  local werror=OFF
  if [[ -n ${CI:-} ]] || grep -qs '^RAREFY_WERROR:.*=ON' "$folder/CMakeCache.txt"; then
    werror=ON
  fi
  local command=(cmake -S "$root" --preset "$preset" "-DKokkos_DIR=$kokkos" "-DRAREFY_WERROR=$werror"
    "${@:3}")
  "${command[@]}" >/dev/null 2>&1 && return
  # The folder may have been configured with another generator, or before the checkout moved.
  rm -rf "$folder/CMakeCache.txt" "$folder/CMakeFiles"
  quietly "${command[@]}" && return
  has_apt || say_requirements
  fail "CMake could not configure the build"
}

# Usage: build FOLDER TARGET...
build() { cmake --build "$root/$1" --parallel "$(build_jobs)" --target "${@:2}" >&2; }
