module github.com/cfsat/cfsat

go 1.26.8

require (
	github.com/alecthomas/participle/v2 v2.1.4
	github.com/ulikunitz/xz v0.5.17
	golang.org/x/text v0.44.0
)

require github.com/alecthomas/repr v0.5.2 // indirect
