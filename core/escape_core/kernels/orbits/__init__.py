"""The passes that count the roles of each vertex and edge."""
