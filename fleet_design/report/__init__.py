"""Plans for people: tables, pictures, animations and the HTML report."""
