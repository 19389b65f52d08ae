# shellcheck shell=bash disable=SC2154 # common.sh sets root and cache; gate sets work
# The programs that tools/gate compares. A FLAVOUR is `exact`, with no fused multiply-adds, or
# `fast`, as a user builds it.

# Usage: build_program SOURCE FLAVOUR. Prints the program's path.
build_program() {
  local source=$1 folder=$1/build-gate-$2 kokkos launcher=()
  [[ $2 == fast ]] || launcher=("-DCMAKE_CXX_COMPILER_LAUNCHER=$root/tools/lib/unfused")
  if [[ ! -f $folder/build.ninja ]]; then
    kokkos=$(threaded_kokkos) || exit 1
    quietly cmake -S "$source" -B "$folder" --preset host "-DKokkos_DIR=$kokkos" "${launcher[@]}" \
      -DRAREFY_WERROR=OFF -DRAREFY_TESTS=OFF -DRAREFY_INSTALL=OFF ||
      fail "CMake could not configure $source"
  fi
  CCACHE_BASEDIR=$source quietly cmake --build "$folder" --parallel "$(build_jobs)" --target rarefy ||
    fail "could not build $source"
  echo "$folder/bin/rarefy"
}

# A number that changes with the compiler and with the processor, as the bits may.
toolchain() { "${CXX:-c++}" -march=native -dM -E -x c++ /dev/null 2>&1 | sort | cksum | cut -d ' ' -f 1; }

# Usage: commit_program COMMIT FLAVOUR. Prints the path of that commit's program in the cache.
commit_program() {
  local kept built source=$work/source
  kept=$cache/gate/$1-$2-$(toolchain)
  # A kept program no longer starts once the libraries that it links have been replaced.
  if ! "$kept" --version >/dev/null 2>&1; then
    say "Building ${1:0:7}, once, into $cache/gate"
    mkdir -p "$source" "$cache/gate"
    git -C "$root" archive "$1" | tar -x -C "$source" || fail "could not unpack $1"
    built=$(build_program "$source" "$2") || exit 1
    # Renamed into place, so that an interrupted copy is never taken for the program.
    { cp "$built" "$kept.$$" && mv "$kept.$$" "$kept"; } || fail "cannot write in $cache/gate"
  fi
  echo "$kept"
}
