"""The window around the pages: menus, start page, sidebar and headline strip."""
