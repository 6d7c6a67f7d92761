"""Random types, and random well-typed programs together with the values that they must give.

A type is a tuple: ("Int",), ("seq", T), ("record", fields), ("object", fields), ("var", T), ("fun", A, R).
An expression is a pair: its text, and a Python function from an environment to its value.
"""

import itertools

INT, BOOL, STRING = ("Int",), ("Bool",), ("String",)
LABELS = "abcd"


def spell(type_):
    kind, *parts = type_
    if kind in ("record", "object"):
        fields = "{" + ", ".join(f"{label}:{spell(part)}" for label, part in parts[0]) + "}"
        return fields if kind == "record" else f"OBJECT({fields})"
    if kind == "all":
        return f"All[{parts[0]}] {spell(parts[1])}"
    return {"seq": "[{}]", "var": "vartype {}", "fun": "Fun({}):{}"}.get(kind, kind).format(*map(spell, parts))


def shown(value):
    """As the language prints it."""
    if isinstance(value, list):
        return "[" + ", ".join(map(shown, value)) + "]"
    return f'"{value}"' if isinstance(value, str) else str(value).lower()


def equal(type_, a, b):
    kind, *parts = type_
    if kind == "record":
        return all(equal(part, a[label], b[label]) for label, part in parts[0])
    if kind == "seq":
        return len(a) == len(b) and all(equal(parts[0], x, y) for x, y in zip(a, b))
    return a is b if kind in ("var", "object") else a == b


class Generator:
    def __init__(self, random):
        self.random = random
        self.names = (f"v{n}" for n in itertools.count())

    def type(self, depth, leaves=(INT, BOOL, STRING)):
        kind = self.random.choice(["seq", "record", "record", "object", "var", "fun", "leaf"]) if depth else "leaf"
        if kind == "leaf":
            return self.random.choice(leaves)
        if kind in ("record", "object"):
            labels = self.random.sample(LABELS, self.random.randint(1, 3))
            return kind, tuple((label, self.type(depth - 1, leaves)) for label in labels)
        return kind, *(self.type(depth - 1, leaves) for _ in range(2 if kind == "fun" else 1))

    def related(self, type_, direction):
        """A subtype for -1, a supertype for 1, and for 0 the same type with its fields in another order."""
        kind, *parts = type_
        if kind in ("record", "object"):
            fields = {label: self.related(part, direction) for label, part in parts[0]}
            label = self.random.choice(LABELS)
            if direction < 0:
                fields.setdefault(label, self.type(0))
            elif direction > 0:
                fields.pop(label, None)
            return kind, tuple(self.random.sample(sorted(fields.items()), len(fields)))
        if kind == "fun":
            return kind, self.related(parts[0], -direction), self.related(parts[1], direction)
        if kind in ("seq", "var"):
            return kind, self.related(parts[0], direction if kind == "seq" else 0)
        return type_

    def program(self, depth):
        """A sentence, and what it must print."""
        type_ = self.random.choice([INT, BOOL, STRING, ("seq", INT), ("seq", STRING)])
        text, value = self.expression(type_, {}, depth)
        return text, f"{shown(value({}))} : {spell(type_)}"

    def expression(self, type_, scope, depth):
        """One of just this type. Below the depth only literals are made, which ends the recursion."""
        known = [name for name, other in scope.items() if other == type_]
        if known and self.random.random() < 0.6:
            name = self.random.choice(known)
            return name, lambda env: env[name]
        ways = [self.subsumed, self.chosen, self.bound, self.called, self.member, self.assigned, self.generic]
        ways += [self.extended, self.first] + [self.operation] * 4
        return (self.random.choice(ways) if depth > 0 else self.literal)(type_, scope, depth - 1)

    def literal(self, type_, scope, depth):
        kind, *parts = type_
        if kind in ("record", "object"):
            fields = {label: self.expression(part, scope, depth) for label, part in parts[0]}
            text = "{" + ", ".join(f"{label} = {field[0]}" for label, field in fields.items()) + "}"
            text = text if kind == "record" else f"object({text})"
            return text, lambda env: {label: field[1](env) for label, field in fields.items()}
        if kind == "seq":
            items = [self.expression(parts[0], scope, depth) for _ in range(self.random.randint(0, 3))]
            text = f"[{', '.join(item[0] for item in items)}]" if items else f"(emptyseq of {spell(parts[0])})"
            return text, lambda env: [item[1](env) for item in items]
        if kind == "var":
            text, value = self.expression(parts[0], scope, depth)
            return f"(var {text})", lambda env: [value(env)]
        if kind == "fun":
            name = next(self.names)
            text, body = self.expression(parts[1], scope | {name: parts[0]}, depth)
            text = f"(fun({name}:{spell(parts[0])}):{spell(parts[1])} is {text})"
            return text, lambda env: lambda argument: body(env | {name: argument})
        constant = self.random.choice({"Int": [0, 1, 2, 7], "Bool": [True, False], "String": ["", "a", "è"]}[kind])
        return shown(constant), lambda env: constant

    def combine(self, form, types, function, scope, depth):
        operands = [self.expression(type_, scope, depth) for type_ in types]
        text = form % tuple(operand[0] for operand in operands)
        return f"({text})", lambda env: function(*[operand[1](env) for operand in operands])

    def subsumed(self, type_, scope, depth):
        form = f"{{it:{spell(type_)} = %s}}.it"
        return self.combine(form, [self.related(type_, -1)], lambda it: it, scope, depth)

    def chosen(self, type_, scope, depth):
        test, yes, no = (self.expression(part, scope, depth) for part in (BOOL, type_, self.related(type_, -1)))
        return f"if {test[0]} then {yes[0]} else {no[0]} end", lambda env: (yes if test[1](env) else no)[1](env)

    def bound(self, type_, scope, depth):
        name, other = next(self.names), self.random.choice([type_, self.type(2)])
        first, rest = self.expression(other, scope, depth), self.expression(type_, scope | {name: other}, depth)
        return f"begin let {name} = {first[0]}; {rest[0]} end", lambda env: rest[1](env | {name: first[1](env)})

    def called(self, type_, scope, depth):
        parameter = self.type(2)
        types = [("fun", parameter, type_), self.related(parameter, -1)]
        return self.combine("%s(%s)", types, lambda function, argument: function(argument), scope, depth)

    def member(self, type_, scope, depth):
        label = self.random.choice(LABELS)
        owner = self.related((self.random.choice(["record", "object"]), ((label, INT),)), -1)
        owner = owner[0], tuple((name, type_ if name == label else part) for name, part in owner[1])
        return self.combine(f"%s.{label}", [owner], lambda fields: fields[label], scope, depth)

    def extended(self, type_, scope, depth):
        """Either side may hide a field that the other shows."""
        wanted, other = self.random.sample(LABELS, 2)
        sides = self.random.sample([("record", ((wanted, type_),)), ("record", ((other, INT),))], 2)
        index = [side[1][0][0] for side in sides].index(wanted)
        return self.combine(f"(%s extend %s).{wanted}", sides, lambda *both: both[index][wanted], scope, depth)

    def assigned(self, type_, scope, depth):
        def assign(box, value):
            old, box[0] = box[0], value
            return old

        name = spell(type_)
        form = f"(fun(v:vartype {name}, x:{name}):{name} is begin let old = !v; v := x; old end)(%s, %s)"
        return self.combine(form, [("var", type_), self.related(type_, -1)], assign, scope, depth)

    def generic(self, type_, scope, depth):
        lower = self.related(type_, -1)
        form = f"(polyfun [X, Y] is fun(y:Y):X is y)[{spell(type_)}, {spell(lower)}](%s)"
        return self.combine(form, [lower], lambda it: it, scope, depth)

    def first(self, type_, scope, depth):
        types = [("seq", type_), self.related(type_, -1)]
        return self.combine("head (%s append [%s])", types, lambda items, last: (items + [last])[0], scope, depth)

    def operation(self, type_, scope, depth):
        other = self.type(2)
        if type_[0] == "seq":
            name = next(self.names)
            source = self.expression(("seq", other), scope, 0)
            test, result = (self.expression(part, scope | {name: other}, depth) for part in (BOOL, type_[1]))
            return f"(select {result[0]} from {name} in {source[0]} where {test[0]})", lambda env: [
                result[1](env | {name: item}) for item in source[1](env) if test[1](env | {name: item})
            ]
        other = INT if "Fun" in spell(other) else other
        operations = {
            INT: [
                ("%s + %s", [INT, INT], lambda a, b: a + b),
                ("size of %s", [self.random.choice([STRING, ("seq", other)])], len),
            ],
            BOOL: [
                ("%s < %s", [INT, INT], lambda a, b: a < b),
                ("%s = %s", [other, self.related(other, -1)], lambda a, b: equal(other, a, b)),
                ("not %s", [BOOL], lambda a: not a),
            ],
            STRING: [("%s + %s", [STRING, STRING], lambda a, b: a + b), ("%s%%String", [INT], str)],
        }
        if type_ not in operations:
            return self.literal(type_, scope, depth)
        return self.combine(*self.random.choice(operations[type_]), scope, depth)
