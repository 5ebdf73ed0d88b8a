# Types each argument and a tab into an interactive zsh, and prints the line that results. $1 holds _pfsddp.
zmodload zsh/zpty
zpty shell zsh -f -i
zpty -w shell "bindkey -e; fpath=(${(q)1} \$fpath); autoload compinit; compinit -u -D; print RE''ADY"
zpty -r shell reply '*READY*'
shift
for line in "$@"; do
  zpty -w shell "$line"$'\t\C-e'" >>typed; print DO''NE"$'\C-a'"print -r -- "
  zpty -r shell reply '*DONE*'
done
zpty -d shell
cat typed
