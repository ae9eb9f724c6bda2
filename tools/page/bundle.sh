#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# bundle.sh steps|curves: joins the sources of that page into one HTML file without its data,
# and prints the bytes as the elements of a C array.
set -euo pipefail
cd "$(dirname "$0")"
export LC_ALL=C

{
	cat common/head.html
	echo '<style>'
	cat common/*.css "$1"/*.css
	echo '</style>'
	cat "$1/body.html"
	echo '<script>'
	cat common/*.js "$1"/*.js
	echo '</script>'
} | od -An -v -tu1 | sed 's/[0-9][0-9]*/&,/g'
