"""Text for people: quoted names, tables and previews."""
