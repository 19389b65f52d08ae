# shellcheck shell=bash
# Checks of a delivered rarefy. They work in a fresh folder outside the checkout.

consumer=$(cd "$(dirname "${BASH_SOURCE[0]}")/consumer" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Usage: check_command PROGRAM. Leaves the case couette in the current folder.
check_command() {
  cd "$(mktemp -d "$work/user.XXXXXX")" || return
  "$1" new couette
  "$1" run couette --set accuracy=draft
  "$1" compare results/couette couette/reference.csv --tolerance 0.02 # what draft promises
}

# Usage: check_consumer CMAKE_OPTION... Comes after check_command.
check_consumer() {
  cmake -S "$consumer" -B consumer "$@"
  cmake --build consumer --parallel "$(nproc)" --target main catcher every_function
  consumer/every_function
  consumer/catcher | grep absent.yaml

  # The command and the library must solve the same problem.
  local by_library by_command
  by_library=$(consumer/main | awk '{ print $3 }')
  by_command=$(tr -d ' \n' <results/couette/summary.json |
    grep -oE '"traction":\[[^]]*' | awk -F, 'NR == 1 { print $2 }')
  echo "Wall shear by the library: $by_library; by the command: $by_command"
  awk -v a="$by_library" -v b="$by_command" 'BEGIN { exit !(b != 0 && (a / b - 1) ^ 2 < 1e-10) }'
}

# Usage: symbols TYPE NM_ARGUMENT... Type T is a function that is defined, and not inline; U is one
# that is called and not defined.
symbols() { nm --portability "${@:2}" | awk -v type="$1" '$2 == type { print $1 }' | sort -u; }

# Usage: check_among COMPLAINT SYMBOLS ALL_SYMBOLS
check_among() {
  local missing
  missing=$(comm -23 <(echo "$2") <(echo "$3") | c++filt)
  [[ -n $2 && -z $missing ]] && return
  printf '%s:\n%s\n' "$1" "${missing:-(nm listed no function)}" >&2
  return 1
}

exported_from() { symbols T --dynamic "$(find "$1" -name librarefy.so)"; }

# Usage: check_prefix PREFIX
check_prefix() {
  check_command "$1/bin/rarefy"
  check_consumer "-DCMAKE_PREFIX_PATH=$1"
  check_among "tests/install/consumer/every_function.cpp must call these" \
    "$(exported_from "$1")" "$(symbols U --dynamic consumer/every_function)"
}

# Usage: check_package BUILD_FOLDER. The package is unpacked, so the system stays as it is.
check_package() {
  cpack --config "$1/CPackConfig.cmake" -B "$work/package"
  dpkg-deb --field "$work"/package/rarefy_*.deb Depends | grep libvtk
  dpkg-deb --extract "$work"/package/rarefy_*.deb "$work/unpacked"
  check_prefix "$work/unpacked/usr"
}
