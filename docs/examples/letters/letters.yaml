schema: letters.mz
sentences: SENTENCE

elements:
  letter:
    type: LETTER
    gaps: false
    attributes: {year: "@year", sender: from, recipients: to}
  person: {type: PERSON, as: soft, attributes: {key: "@key"}}
  margin: {type: MARGIN, as: jump}

block: [para]
soft: [u]
skip: [about, from, to]
