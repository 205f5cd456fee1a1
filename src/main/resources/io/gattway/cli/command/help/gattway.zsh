#compdef gattway
# Completion of gattway for zsh. The command itself knows the candidates, and asks the gateway for its devices.

_gattway() {
  local -a candidates
  local found=1
  candidates=(${(f)"$(gattway complete -- "${words[1,CURRENT-1]} $PREFIX" 2> /dev/null)"})
  compadd -M 'm:{a-zA-Z}={A-Za-z}' -- ${candidates:#'<files>'} && found=0
  if [[ $candidates[1] = '<files>' ]]; then
    compset -P '--*='
    _files && found=0
  fi
  return found
}

# From a folder of completions, this file is the function's first call. Otherwise it has been sourced.
if [[ $funcstack[1] = _gattway ]]; then
  _gattway "$@"
else
  compdef _gattway gattway
fi
