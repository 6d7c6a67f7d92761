# Lets a transcript be written in OSF itself, as a `.osf` file is.
enable: [osf]
dialect: osf
