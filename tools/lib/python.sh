# shellcheck shell=bash disable=SC2154 # common.sh sets root and cache
# The virtual environment in which the Python package is built, tested and linted.

python_home=$cache/python

# Prints all that pyproject.toml names for building, running, testing and linting.
python_requirements() {
  "$python_home/bin/python" - "$root/pyproject.toml" <<'PYTHON'
import sys, tomllib
with open(sys.argv[1], "rb") as file:
    config = tomllib.load(file)
project = config["project"]
groups = [*project["optional-dependencies"].values(), *config["dependency-groups"].values()]
print("\n".join(sum(groups, config["build-system"]["requires"] + project["dependencies"])))
PYTHON
}

# Makes $python_home, or brings it up to date.
prepare_python() {
  install_packages python3-dev python3-venv
  local python=python3 wanted
  ! has_apt || python=/usr/bin/python3
  if ! "$python_home/bin/python" -c 'import pip, tomllib' 2>/dev/null; then
    quietly "$python" -m venv --clear "$python_home" || fail "could not make $python_home"
  fi
  wanted=$(python_requirements) || fail "the tests and the lint need Python 3.11 or later"
  [[ $wanted != "$(cat "$python_home/installed.txt" 2>/dev/null)" ]] || return 0
  say "Installing with pip into $python_home: ${wanted//$'\n'/ }"
  quietly "$python_home/bin/python" -m pip install --no-compile --requirement /dev/stdin <<<"$wanted" ||
    fail "could not install the Python packages"
  echo "$wanted" >"$python_home/installed.txt"
}

# Configures the host build, with the Python extension in it.
configure_with_python() {
  prepare_python
  configure host build -DRAREFY_PYTHON=ON "-DPython_EXECUTABLE=$python_home/bin/python"
}
