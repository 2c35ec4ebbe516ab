x-clean: &clean [{ type: replace, find: _, replace: " " }, { type: upper }]
input: { header: false, columns: [code, path, note, secret], delimiter: "||", quote: "'", escape: \, comment: "#", trim: true }
columnMapping:
  - { type: copyFromOriginal }
  - { type: removeColumns, cols: [secret] }
  - { type: transformColumn, fromCol: code, toCol: code, valueTransformers: *clean }
  - { type: transformColumn, fromCol: path, toCol: leaf, valueTransformers: [{ type: split, separator: /, index: -1 }, { type: substring, start: 0, length: 4 }] }
  - { type: transformColumn, fromCol: note, toCol: slug, valueTransformers: [{ type: slugify, transliterate: true }] }
