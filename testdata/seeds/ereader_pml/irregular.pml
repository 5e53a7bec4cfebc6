\m="open \T=5% \w \C9="a
\q = "#x"\q="y"\Fn \z \a999 \Ud83c\Udf4e é \vTITLE="a"b"\v \
