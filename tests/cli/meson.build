cli_python = find_program('/usr/bin/python3', 'python3', required: false)
if cli_python.found()
  foreach name : ['usage', 'output', 'writing', 'check', 'terminal', 'shell', 'simulated']
    test('cli/' + name, cli_python,
      args: ['-B', files('test_' + name + '.py')],
      depends: command,
      env: test_environment + {'CAPRECAP_COMMAND': command.full_path()},
      suite: 'cli',
      timeout: 300,
    )
  endforeach
endif
