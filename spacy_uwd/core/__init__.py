"""Arrays, containers, stored formats and errors that every stage shares."""
