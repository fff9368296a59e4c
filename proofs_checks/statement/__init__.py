"""The statement, worked out from accepted certificates (docs/statement.md).

`figures` has its numbers. `front` and `inputs` turn them into `blocks`, in the sentences of
`wording.json`, and `drawing` turns blocks into HTML. `report` compares a sender's file with that.
`web/` has the same in JavaScript, file for file.
"""
