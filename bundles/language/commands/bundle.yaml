name: commands
version: 0.2.0
summary: The type of what is done for its effect
names: [Command]
