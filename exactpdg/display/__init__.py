"""Text for people: tables, previews and data frames."""
