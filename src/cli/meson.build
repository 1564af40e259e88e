cli_sources = files('arguments.c', 'help.c', 'input.c', 'main.c', 'message.c', 'output.c', 'progress.c', 'subcommands.c')

if not wheel
  install_man('caprecap.1')
  install_data('caprecap.bash', rename: 'caprecap', install_dir: get_option('datadir') / 'bash-completion/completions')
endif
