import com.adobe.epubcheck.tool.EpubChecker;

/** Checks each book in one process, since epubcheck takes far longer to start than to check one. */
class CheckAll {
    public static void main(String[] books) {
        int status = 0;
        for (String book : books) {
            status |= new EpubChecker().run(new String[] {"--quiet", book});
        }
        System.exit(status);
    }
}
