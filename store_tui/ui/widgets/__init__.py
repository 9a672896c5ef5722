"""The widgets that screens and dialogs are built from. They show text as it is, never as markup."""
