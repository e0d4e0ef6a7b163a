#compdef eccentra
# Completion of eccentra for zsh. The program names the candidates; where it names none, zsh offers files.
_eccentra() {
  local -a found
  found=(${(f)"$(${~words[1]} --complete "${(@)words[2,CURRENT]}" 2>/dev/null)"})
  if (( $#found )); then compadd -a found; else _files; fi
}
if [[ $funcstack[1] == _eccentra ]]; then _eccentra "$@"; else compdef _eccentra eccentra; fi
