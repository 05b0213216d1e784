module github.com/cfsat/cfsat

go 1.26.8

require (
	github.com/alecthomas/kong v1.17.0
	github.com/alecthomas/participle/v2 v2.1.4
	github.com/ulikunitz/xz v0.5.17
	golang.org/x/text v0.44.0
)
