package configuration_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/configuration"
	"github.com/cfsat/cfsat/internal/source"
)

func read(text string) (*configuration.Saved, error) {
	file, err := source.Decode("saved", text)
	if err != nil {
		return nil, err
	}
	return configuration.Read(file, formula.Named("Kiosk", "Touch screen", `a\b`, "-x", "USB", "USB_MODULE", "CONFIG_NET", "HZ=250", "#1").WithNumbers())
}

var readings = map[string]string{
	"Kiosk\r\n\"Touch screen\"\r\n":       `"Kiosk" "Touch screen"`,
	"# mine\n-Touch screen\n\"a\\b\"\n#1": `-"Touch screen" "a\\b" "#1"`,
	"-x\n!USB":                            `"-x" -"USB"`,
	"Kiosk, -USB\nCONFIG_NET":             `Kiosk, -USB "CONFIG_NET"`,
	"1\n-2\n0":                            `1 -2 0`,
	"s SATISFIABLE\nv 1 -2\nv 0":          `s SATISFIABLE v 1 -2 v 0`,

	"#\n# USB support\n#\nCONFIG_USB=y\n# CONFIG_NET is not set\n": `"USB" -"USB_MODULE" -"CONFIG_NET"`,
	"CONFIG_HZ=250\nCONFIG_USB=m\nCONFIG_NET=m":                    `"HZ=250" -"USB" "USB_MODULE" "CONFIG_NET"`,
	"CONFIG_NET=y\nCONFIG_NET=n":                                   `-"CONFIG_NET"`,
	"CONFIG_USB=y\nCONFIG_USB_MODULE=y":                            `"USB" "USB_MODULE"`,

	`<?xml version="1.1" encoding="latin1"?><configuration><feature automatic="selected" manual="undefined" name="Kiosk"/>
	<feature manual="unselected" name="Touch screen"><attribute name="x" value="1"/></feature><feature name="USB"/></configuration>`: `"Kiosk" -"Touch screen"`,
}

func TestReadings(t *testing.T) {
	for text, want := range readings {
		saved, err := read(text)
		require.NoError(t, err, text)
		require.Equal(t, want, strings.Join(strings.Fields(saved.Literals), " "), text)
		require.Empty(t, saved.Warnings, text)
	}
}

func TestNamesHaveNoSigns(t *testing.T) {
	saved, err := read("# CONFIG_NET is not set")
	require.NoError(t, err)
	require.Equal(t, "\"CONFIG_NET\"\n", saved.Names)
}

func TestWhatTheInputLacksIsLeftOutWithAWarning(t *testing.T) {
	for text, want := range map[string]string{
		"CONFIG_NET=y\nCONFIG_1=y\nCONFIG_NAME=\"a\"": `saved:2:1: the input has no variable for "CONFIG_1", so it is left out, as are 1 more`,
		"# nothing yet": "names no variable",
		`<configuration><feature manual="unselected" name="Bell"/></configuration>`: `no variable for "Bell"`,
	} {
		saved, err := read(text)
		require.NoError(t, err)
		require.ErrorContains(t, saved.Warnings[0], want)
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"Kiosk\nKoisk":                           `saved:2:1: unknown variable "Koisk"; did you mean "Kiosk"?`,
		"CONFIG_SMP=y":                           `unknown variable "CONFIG_SMP"`,
		"CONFIG_NET=y\noops":                     "saved:2:1: a line of a .config is",
		"<featureModel/>":                        "no saved configuration",
		"<configuration>":                        "bad XML",
		"<configuration><rule/></configuration>": "not <rule>",
		`<configuration><feature manual="selected" name="Bell"/></configuration>`: `unknown variable "Bell"`,
		`<configuration><feature manual="yes" name="Kiosk"/></configuration>`:     `not "yes"`,
	} {
		_, err := read(text)
		require.ErrorContains(t, err, want, text)
	}
}

func FuzzRead(f *testing.F) {
	for text := range readings {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := read(text); err != nil {
			require.ErrorAs(t, err, new(*source.Error))
		}
	})
}
