# For tools that call node-gyp, such as Electron's rebuilders. CMakeLists.txt describes the build.
{
  'targets': [
    {
      'target_name': 'clinoform',
      'type': 'none',
      'actions': [
        {
          'action_name': 'cmake',
          'inputs': ['CMakeLists.txt'],
          # Never written, so the action always runs and CMake decides what is out of date.
          'outputs': ['<(INTERMEDIATE_DIR)/always'],
          'action': ['node', 'scripts/build-addon.js', '--for-node-gyp'],
        },
      ],
    },
  ],
}
