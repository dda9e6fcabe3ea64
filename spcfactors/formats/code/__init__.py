"""Tables as source code. Start with `constants`, which every language shares; each other module spells it for one."""
