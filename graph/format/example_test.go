package format_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/colorbase/colorbase/graph/format"
)

func ExampleRead() {
	file := strings.NewReader("Source;Target\nAlgebra;Biology\nBiology;Algebra\nBiology;Chemistry\n")
	for doc, err := range format.Read(file, format.Options{Name: "clashes.csv"}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(doc.Format, "with", doc.Report.Repeats, "repeat")
		if err := format.WriteGraph(os.Stdout, doc.Graph, doc.Labels, format.DIMACS); err != nil {
			log.Fatal(err)
		}
	}
	// Output:
	// csv with 1 repeat
	// c label 1 "Algebra"
	// c label 2 "Biology"
	// c label 3 "Chemistry"
	// p edge 3 2
	// e 1 2
	// e 2 3
}
