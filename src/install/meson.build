share = get_option('datadir')
data_dir = share / 'pfsddp'
doc_dir = share / 'doc/pfsddp'
root = meson.project_source_root()

generate = executable('generate', 'completion.cpp', 'generate.cpp', 'man_page.cpp', cpp_args: version_macro, dependencies: cli)

generated = []
foreach file : [
  ['pfsddp.1', get_option('mandir') / 'man1', ['man', get_option('prefix') / data_dir, get_option('prefix') / doc_dir]],
  ['pfsddp', share / 'bash-completion/completions', 'bash'],
  # Debian's zsh searches a different folder under /usr than under /usr/local.
  ['_pfsddp', share / 'zsh' / (get_option('prefix') == '/usr' ? 'vendor-completions' : 'site-functions'), 'zsh'],
  ['pfsddp.fish', share / 'fish/vendor_completions.d', 'fish'],
]
  generated += custom_target(
    'generated ' + file[0],
    output: file[0],
    command: [generate, file[2]],
    capture: true,
    install: true,
    install_dir: file[1],
  )
endforeach

# All that `meson install --no-rebuild` needs, and no test.
alias_target('installed', pfsddp, libpfsddp, generated)

install_subdir(
  root / 'models',
  install_dir: data_dir,
  exclude_files: ['national_grid/generate.cpp', 'national_grid/meson.build'],
)
install_subdir('vim', install_dir: data_dir / 'editors')
install_subdir('vscode', install_dir: data_dir / 'editors')

install_subdir(root / 'docs', install_dir: doc_dir)
install_data(root / 'README.md', root / 'LICENSE', install_dir: doc_dir)
# So that the manual's links to the models work.
install_symlink('models', pointing_to: '../../pfsddp/models', install_dir: doc_dir)
