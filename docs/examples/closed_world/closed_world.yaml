extends: standard
bundle_path: [build]
enable: [closed_world]
