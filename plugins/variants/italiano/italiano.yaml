# Italian keywords. `true`, `false`, `nil` and the words of types stay, since results are printed with them.
extends: standard
keywords:
  # Names and functions
  let: sia
  type: tipo
  fun: funzione
  recfun: ricorsiva
  polyfun: polimorfa
  is: è
  object: oggetto
  method: metodo
  get: prendi
  of: di

  # Control
  begin: inizio
  end: fine
  if: se
  then: allora
  else: altrimenti
  while: finché
  for: per
  do: fai
  output: stampa
  load: carica

  # Logic
  and: e
  or: o
  not: non
  exists: esiste

  # Sequences
  head: testa
  tail: coda
  flatten: appiattisci
  isempty: vuota
  isin: appartiene
  append: accoda
  union: unione
  intersect: intersezione
  difference: differenza
  size: dimensione
  sum: somma
  avg: media
  distinct: distinti
  reverse: inverso
  collect: raccogli

  # Queries
  select: seleziona
  from: da
  where: dove
  some: qualche
  each: ogni
  with: con
  groupby: raggruppa
  order: ordina
  by: secondo
  asc: crescente
  desc: decrescente
  extend: estendi
  project: proietta

  # Texts
  usedb: apri
  as: come
  getall: tutti
  overlapping: sovrapposti
  parent: genitore
  text: testo
  position: posizione
  distance: distanza
  next: successivo
  previous: precedente
  surround: intorno
  annotate: annota
  set: poni
  to: a
  history: storia

  # Schemas
  declare: dichiara
  alter: modifica
  textualobjecttype: tipotestuale
  plural: plurale
  inherits: eredita
  components: componenti
  attributes: attributi
  constraint: vincolo
  add: aggiungi
