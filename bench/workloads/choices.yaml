version: 2
description: Choices, text and a table.
tables:
  regions:
    key: country
    values:
      - country,region,duty
      - DE,Central,0.19
      - AT,Central,0.20
      - PL,East,0.23
      - CZ,East,0.21
      - FR,West,0.20
      - NL,West,0.21
      - IT,South,0.22
      - ES,South,0.21
filter: size <> "XXL"
columns:
  ref: = "P-" & pad(id, 8, "0")
  label: = upper(brand) & ", " & join(" / ", name, colour, size)
  band: = if(price >= 500, "high", price >= 100, "middle", "low")
  region: = coalesce(regions[country].region, "Other")
  gross: = fixed(price * (1 + coalesce(regions[country].duty, 0)), 2)
