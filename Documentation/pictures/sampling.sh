#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# sampling.sh DIR: prints the picture of what sampling costs, from the public traces in DIR.
set -euo pipefail
runs=("$1"/{gcc.trace.gz:{29,88,147},swim.trace.gz:{14,40,68}}
      "$1"/{sprite.trace.gz:{350,707,2122},multi2.trace.gz:{568,1705,2842}})
policies=lru,arc,2q,sieve,s3fifo,lirs,lfu,clock

# misses RUN OPTION...
misses() {
	pagelab sim --csv --policy $policies --frames "${1##*:}" "${@:2}" "${1%:*}" |
		awk -F, 'NR > 1 { printf "%s ", $4 }'
}

# costs RECHECK: a row for each interval, with the mean ratio of each policy.
costs() {
	local interval run

	echo "interval ${policies//,/ }"
	for interval in 1 3 10 30 100 300 1000; do
		for run in "${runs[@]}"; do
			misses "$run" --sampled --set "recheck=$1" --tick $((interval * ${run##*:}))
			misses "$run"
			echo
		done | awk -v row=$interval '{ n = NF / 2; for (i = 1; i <= n; i++) sum[i] += $i / $(i + n) }
			END { for (i = 1; i <= n; i++) row = row " " sum[i] / NR; print row }'
	done
}

gnuplot -d <<END
\$off <<DATA
$(costs 0)
DATA
\$on <<DATA
$(costs 1)
DATA
set terminal svg size 900,480 font 'sans,13' background 'white' noenhanced
colours = '#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9 #888888 #000000'
do for [i = 1:8] { set linetype i lc rgb word(colours, i) lw 1.5 pt i + 3 ps 0.7 }
set multiplot layout 1,2
set border 3
set tics nomirror out
set grid lc rgb '#cccccc'
set logscale x
set yrange [0.4:1.6]
set xlabel 'references between ticks / frames'
set ylabel 'sampled misses / misses with every reference seen'
set title 'recheck 0'
unset key
plot for [i = 1:8] \$off using 1:i + 1 with linespoints lt i title columnhead
set title 'recheck 1'
set ylabel ' '
set key top left maxrows 4
plot for [i = 1:8] \$on using 1:i + 1 with linespoints lt i title columnhead
END
