CREATE TABLE recipe (
  id      INTEGER PRIMARY KEY,
  title   TEXT NOT NULL,
  minutes INTEGER
);
