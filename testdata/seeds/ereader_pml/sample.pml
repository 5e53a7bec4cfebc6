\vTITLE="The Orchard Year"
AUTHOR="The retrobook developers"
PUBLISHER="retrobook"
COPYRIGHT="\a169 The retrobook developers"
EISBN="0-00-000000-0"\v\C0="Title page"\c\lThe Orchard Year\l



\kA small almanac\k
\c
\w="40%"
\xWinter\x

The trees stand bare, and now is the time to \iprune\i them.\Fn="pruning"[1]\Fn Take out what is \Bdead\B, then what is \ucrossing\u, and stop \osoon\o sooner than you would like. If you cannot wait for the fruit, \q="#harvest"skip to the harvest\q.

\X1Tools\X1

\tA saw, a knife and a flask of tea.
The ladder is wherever you left it in October.\t

\xSummer\x

A young \Iapple tree\I wants a bucket of H\Sb2\SbO a week for every m\Sp2\Sp of shade that it casts. The \Sd="bees"bees\Sd see to the rest, un\-supervised.

\xAutumn\x

\Q="harvest"Lift each apple and give it a quarter turn \a151 a ripe one comes away by itself.\Fn="storing"[2]\Fn

\X1The tally\X1

Russet\T="50%"14 crates
Reinette grise\T="50%"9 crates
Kosztela\T="50%"6 crates, from \U0141\a243d\U017a

\sOne crate went to the caf\a233; the ledger marks it with a \\.\n
\p\r\a147Next year, pears.\a148
\r
<footnote id="pruning">
Plums are the exception: leave them until \isummer\i.
</footnote>

<footnote id="storing">
Store them so that no two touch.
</footnote>

<sidebar id="bees">
\BBees\B

One hive is plenty for a small orchard. Keep the path to it mown.
</sidebar>
