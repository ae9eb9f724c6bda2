# SPDX-License-Identifier: GPL-2.0
project: str = "pagelab"
html_show_copyright: bool = False
highlight_language: str = "none"
# Wide enough for the command's tables.
html_theme_options: dict[str, str] = {"page_width": "1280px", "body_max_width": "none"}
