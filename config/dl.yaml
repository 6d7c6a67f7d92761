# DL on the bare kernel: nothing of Manuzio's language is loaded.
enable: [dl]
dialect: dl
