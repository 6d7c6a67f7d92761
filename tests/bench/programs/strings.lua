local count = 0
local i = 0
while i < 1000000 do
  local word = "Word" .. i
  local shout = word:sub(2, 6):upper() .. "!"
  if shout:sub(4, 4) == "7" then count = count + #word else count = count + 1 end
  i = i + 1
end
print(count)
