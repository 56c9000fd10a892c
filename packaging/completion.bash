# Completes oedo's commands, options and examples from its own help, and anything else as a file.
_oedo() {
  local oedo=$1 word=$2 choices=
  if ((COMP_CWORD == 1)); then
    choices="--help --version $("$oedo" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z-]*\) .*/\1/p')"
  elif [[ $word == -* ]]; then
    choices=$("$oedo" "${COMP_WORDS[1]}" --help 2>/dev/null | sed -n 's/^  \(-. \[ \)\?\(--[a-z-]*\).*/\2/p')
  elif [[ ${COMP_WORDS[1]} == example ]] && ((COMP_CWORD == 2)); then
    choices=$("$oedo" example | awk '{ print $1 }')
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _oedo oedo
