# shellcheck shell=bash disable=SC2154 # common.sh sets root and cache
# Finds or builds a Kokkos with threads. Debian's own package has the serial backend only, so we
# rebuild it from Debian's source, whose signatures apt checks.

cached_kokkos() {
  local config
  for config in "$cache"/kokkos/lib*/cmake/Kokkos/KokkosConfig.cmake; do
    [[ -f $config ]] && dirname "$config" && return
  done
  return 1
}

# Usage: installed_kokkos WORK_FOLDER
installed_kokkos() {
  cmake -S "$root/tools/cmake/find_kokkos" -B "$1/probe" -G Ninja >/dev/null 2>&1 &&
    cat "$1/probe/found.txt" 2>/dev/null
}

# Usage: download_source WORK_FOLDER PACKAGE
# Asks the system's own mirrors, through private lists that leave apt's settings as they are.
download_source() {
  local work=$1
  mkdir -p "$work/lists/partial" "$work/apt/archives/partial"
  # shellcheck disable=SC2016 # apt expands these
  apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE) $(COMPONENT)' \
    'Created-By: Packages' | awk '$2 !~ /-(security|updates|backports)$/ &&
      ($3 == "main" || $3 == "universe") { print "deb-src", $0 }' | sort -u >"$work/sources.list"
  local apt=(apt-get -o "Dir::Etc::SourceList=$work/sources.list" -o Dir::Etc::SourceParts=/dev/null
    -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work/apt")
  # A vendor's repository may have no sources; the download says whether that matters.
  "${apt[@]}" update || true
  (cd "$work" && "${apt[@]}" source --download-only --only-source "$2")
}

# Usage: unpack_kokkos WORK_FOLDER. Leaves Kokkos's source in WORK_FOLDER/source.
unpack_kokkos() {
  quietly download_source "$1" trilinos &&
    tar -xf "$1"/trilinos_*.orig.tar.* -C "$1" --wildcards '*/packages/kokkos/*' &&
    mv "$1"/*/packages/kokkos "$1/source"
}

# Usage: compile_kokkos SOURCE BUILD_FOLDER PREFIX [CMAKE_OPTION...]. CXX names the compiler.
compile_kokkos() {
  # Kokkos 3 counts on other headers to bring <cstdint>, which they stopped doing in GCC 13.
  CXXFLAGS="${CXXFLAGS:-} -include cstdint" quietly cmake -S "$1" -B "$2" -G Ninja \
    -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_STANDARD=20 -DCMAKE_POSITION_INDEPENDENT_CODE=ON \
    -DKokkos_ENABLE_OPENMP=ON -DKokkos_ENABLE_SERIAL=ON "-DCMAKE_INSTALL_PREFIX=$3" "${@:4}" &&
    quietly cmake --build "$2" --parallel "$(build_jobs)"
}

# Usage: build_kokkos WORK_FOLDER
build_kokkos() {
  local work=$1
  say "Building Kokkos with OpenMP from Debian's source package, once, into $cache/kokkos"
  unpack_kokkos "$work" && compile_kokkos "$work/source" "$work/build" "$cache/kokkos" || return
  # Renamed into place, so that an interrupted set-up leaves no half of it.
  quietly env "DESTDIR=$work/staged" cmake --install "$work/build" || return
  cached_kokkos >/dev/null && return # another set-up finished first
  rm -rf "$cache/kokkos"
  mv "$work/staged$cache/kokkos" "$cache/kokkos"
}

# Prints the folder that holds KokkosConfig.cmake.
threaded_kokkos() (
  work=$(mkdir -p "$cache" && mktemp -d "$cache/work.XXXXXX") ||
    fail "cannot write in $cache; set XDG_CACHE_HOME to a folder that you can"
  trap 'rm -rf "$work"' EXIT
  installed_kokkos "$work" && exit
  cached_kokkos && exit
  if has_apt && build_kokkos "$work"; then
    cached_kokkos
  else
    has_apt || say_requirements
    fail "no Kokkos with threads; install one with OpenMP and set Kokkos_ROOT to its prefix"
  fi
)
