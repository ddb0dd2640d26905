/** Internal, and free to change: what a command is, and what it is given to work with. */
package localgp.internal.command;
