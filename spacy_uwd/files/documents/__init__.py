"""Reading the text of users' documents, in each input format."""
