# Makes proof.png and report.png again, in the folder $1. Run it from the top of the checkout.
# The first is the opening theorem of the default (5,3) certificate, and the second the top of a
# report. Each is cut from one tall page.
set -e
mkdir -p "$1"
certgen render certificates/value-5-3.json -o "$1/proof.tex"
certgen audit examples/town.pb --committee 1,4,5 --utility cost -o "$1/report.json"
cd "$1"
for name in proof report; do
  pdflatex -interaction=batchmode -jobname $name-page \
    '\documentclass{article}\usepackage{amsmath,amssymb}\usepackage[papersize={16cm,70cm},margin=1cm]{geometry}\setcounter{secnumdepth}{0}\raggedbottom\begin{document}\input{'$name'}\end{document}'
done
pdftoppm -png -gray -r 115 -singlefile -y 692 -H 706 -W 724 proof-page.pdf proof
pdftoppm -png -gray -r 115 -singlefile -y 150 -H 700 -W 724 report-page.pdf report
