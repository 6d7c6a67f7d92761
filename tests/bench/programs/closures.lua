local function adder(n) return function(x) return x + n end end
local function compose(f, g) return function(x) return g(f(x)) end end
local total = 0
local i = 0
while i < 1000000 do
  total = compose(adder(i), adder(1))(total) % 1000003
  i = i + 1
end
print(total)
