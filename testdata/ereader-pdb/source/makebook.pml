\vTITLE="Grafting"
AUTHOR="The retrobook developers"\v\xGrafting\x

An apple pip never grows into its parent, so every named tree is a \itwig\i of an older one.

\m="apple.png"

Cut both ends on the slant, bind them tightly, and wait for May.
