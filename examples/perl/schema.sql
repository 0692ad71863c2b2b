CREATE TABLE member (
  id      INTEGER PRIMARY KEY,
  surname TEXT NOT NULL,
  town    TEXT
);
