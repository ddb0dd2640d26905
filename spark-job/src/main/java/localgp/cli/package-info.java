/** The main class, for launchers and cluster services that ask for one. */
package localgp.cli;
