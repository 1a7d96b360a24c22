"""Our extension of the paper: all linkages of the Grand Architecture. See docs/linkages.md."""
