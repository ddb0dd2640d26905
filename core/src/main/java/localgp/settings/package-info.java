/** The options of a model and its search, and the error for bad ones. Public API. */
package localgp.settings;
