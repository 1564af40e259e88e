foreach name : ['builder', 'fit', 'optimiser', 'threads']
  executable(name, 'c' / name + '.c', dependencies: [caprecap_dep, dependency('threads')])
endforeach
