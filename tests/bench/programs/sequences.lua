local numbers = {}
while #numbers < 300000 do
  numbers[#numbers + 1] = #numbers * 7919 % 100003
end
local total = 0
for d = 2, 21 do
  for i = 1, #numbers do
    local n = numbers[i]
    if n % d == 0 then total = total + n * 2 end
  end
end
table.sort(numbers)
print(total + numbers[150000])
