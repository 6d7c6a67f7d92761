# TEI P5 and P4. P4 writes `id` and `lang` where P5 writes `xml:id` and `xml:lang`.
schema: tei.mz
roots: [TEI, TEI.2, teiCorpus, teiCorpus.2]
text: [body]
sentences: SENTENCE
language:
  - text/body/@xml:lang | text/@xml:lang
  - text/body/div[@type='edition']/@xml:lang | text/body/div[@type='translation']/@xml:lang
  - "@xml:lang | text/body/@lang | text/@lang | @lang"
  - teiHeader//langUsage/language/@ident | teiHeader//langUsage/language/@id
  - ../@xml:lang | text/body/*/@xml:lang

elements:
  TEI | TEI.2:
    type: WORK
    as: work
    attributes:
      id: &id "@xml:id | @id"
      title: teiHeader/fileDesc/titleStmt/title[@type='main'] | teiHeader//title
      author:
        from:
          - teiHeader/fileDesc/titleStmt/author/persName[not(@xml:lang)]
          - teiHeader/fileDesc/titleStmt/author
        join: "; "
      language: $language
      file: $file
  div | div0 | div1 | div2 | div3 | div4 | div5 | div6 | div7:
    type: DIVISION
    gaps: false
    attributes: {id: *id, kind: "@type", n: "@n", title: head}
  sp:
    type: SPEECH
    attributes: {id: *id, speaker: {from: speaker, join: ", "}, who: "@who"}
  lg | lg1 | lg2 | lg3 | lg4 | lg5: {type: STANZA, as: line, attributes: {id: *id}}
  p | ab: {type: PARAGRAPH, attributes: {id: *id}}
  head: {type: HEADING, attributes: {id: *id}}
  l: {type: LINE, as: line, parts: "@part", attributes: {id: *id, n: "@n", met: "@met"}}
  s: {type: SENTENCE, as: sentence, parts: "@part", attributes: {id: *id}}
  w: {type: WORD, as: word, attributes: {id: *id, lemma: "@lemma", pos: "@pos"}}

  stage: {type: STAGE, as: jump, attributes: {id: *id}}
  note | desc | figDesc: {type: NOTE, as: jump, attributes: {id: *id}}
  del: {type: DELETION, as: deletion, attributes: {id: *id}}

  name | rs:
    type: NAME
    as: soft
    attributes: {id: *id, kind: "@type", ref: &ref "@ref | @key"}
  persName:
    type: NAME
    as: soft
    attributes: {id: *id, kind: {from: "@type", value: person}, ref: *ref}
  placeName:
    type: NAME
    as: soft
    attributes: {id: *id, kind: {from: "@type", value: place}, ref: *ref}

  pb: {type: PAGE, as: hard, milestone: true, attributes: &page {id: *id, n: "@n"}}
  pb[@break='no']: {type: PAGE, as: join, milestone: true, attributes: *page}

  choice:
    type: VARIANT
    as: choice
    prefer: [corr, reg, expan]
    attributes: &variant {id: *id, readings: $others}
  app: {type: VARIANT, as: choice, among: [lem, rdg], prefer: [lem], attributes: *variant}

join: lb[@break='no'] | cb[@break='no'] | gb[@break='no'] | milestone[@break='no']

hard: [lb, cb, gb, gap, space, caesura, forename, surname, addName, genName, nameLink, roleName, role,
       roleDesc, actor, label, cit, bibl, ptr, graphic, move, vocal, pause, kinesic, incident, shift]

soft: [abbr, add, address, am, anchor, author, biblScope, c, cl, corr, country, damage, date, distinct,
       editor, emph, ex, expan, foreign, formula, g, geogName, gloss, handShift, hi, idno, lem, m, measure,
       mentioned, milestone, mod, num, orgName, orig, pc, phr, pubPlace, publisher, q, quote, rdg, rdgGrp,
       ref, reg, region, restore, retrace, rhyme, said, secl, seg, settlement, sic, soCalled, subst, supplied,
       surplus, term, time, title, unclear, addSpan, delSpan, damageSpan, lacunaStart, lacunaEnd, witStart,
       witEnd]

line: [addrLine]

block: [text, body, group, floatingText, argument, byline, castGroup, castItem, castList, cell, closer,
        dateline, docAuthor, docDate, epigraph, epilogue, figure, item, list, listBibl, opener, postscript,
        prologue, row, salute, set, signed, spGrp, table, trailer, u, lg/label, div/label]

skip: [teiHeader, front, back, facsimile, sourceDoc, standOff, speaker, wit, witDetail, index, interp,
       interpGrp, spanGrp, linkGrp, fs, certainty, author/idno]

drop: [fw, metamark]

unknown: soft
