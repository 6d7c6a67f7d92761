# Jon Bosak's markup of Shakespeare. The text is what is spoken.
schema: plays.mz
roots: [PLAY]
text: [LINE]
language: "@xml:lang"
sentences: SENTENCE
collection: {title: Shakespeare's plays}

elements:
  PLAY:
    type: PLAY
    as: work
    attributes:
      title: TITLE
      author: {fields: {firstname: {value: William}, lastname: {value: Shakespeare}}}
  ACT:
    type: ACT
    attributes: {title: TITLE}
  SCENE:
    type: SCENE
    attributes: {title: TITLE, directions: STAGEDIR}
  SPEECH:
    type: SPEECH
    attributes:
      speaker: {from: SPEAKER, join: ", "}
      directions: .//STAGEDIR
  EPILOGUE/SPEECH:
    type: EPILOGUE
    attributes:
      speaker: {from: SPEAKER, join: ", "}
      directions: .//STAGEDIR
      title: {fields: {title: ../TITLE, subtitle: ../SUBTITLE}}
  LINE: {type: LINE, as: line}

skip: [FM, PERSONAE, STAGEDIR]
