cli_sources = files(
  'arguments.c', 'destinations.c', 'help.c', 'input.c', 'main.c', 'message.c', 'output.c', 'progress.c',
  'subcommands.c',
)

if host_machine.system() == 'windows'
  cli_sources += import('windows').compile_resources('windows.rc', depend_files: 'windows.manifest')
endif

if not wheel
  install_man('caprecap.1')
  install_data('caprecap.bash', rename: 'caprecap', install_dir: get_option('datadir') / 'bash-completion/completions')
endif
