local function add(a, b) return {x = (a.x + b.x) % 1009, y = (a.y + b.y) % 1013} end
local point = {x = 0, y = 0}
local i = 0
while i < 2000000 do
  point = add(point, {x = i, y = point.x})
  i = i + 1
end
print(point.x * 10000 + point.y)
