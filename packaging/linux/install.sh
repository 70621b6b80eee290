#!/bin/sh
# Adds this folder's tilingviz to the user's application menu, and makes it open .tiling files.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
mkdir -p "$data/applications" "$data/mime/packages" "$data/icons/hicolor/scalable/apps"
cp "$here/tilingviz.xml" "$data/mime/packages/"
cp "$here/tilingviz.svg" "$data/icons/hicolor/scalable/apps/"
# A desktop entry unescapes its command twice: as a string, and then as a quoted argument.
quoted=$(printf '%s' "$here/tilingviz" | sed -e 's/[\\"`$]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g')
{
    grep -v '^Exec=' "$here/tilingviz.desktop"
    printf 'Exec="%s" %%f\n' "$quoted"
} >"$data/applications/tilingviz.desktop"
if command -v update-mime-database >/dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database >/dev/null; then update-desktop-database "$data/applications"; fi
echo "tilingviz is in the application menu. Run this again if you move the folder."
