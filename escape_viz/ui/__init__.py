"""The components and styles that every view is built from."""
