package org.example.library

import android.content.ContentValues
import android.content.Context
import android.database.sqlite.SQLiteDatabase
import android.database.sqlite.SQLiteOpenHelper

const val BOOK = "book"

object Columns {
    const val TITLE = "title"
    const val PAGES = "pages"
}

class Books(context: Context) : SQLiteOpenHelper(context, "books.db", null, 1) {
    override fun onCreate(db: SQLiteDatabase) = db.execSQL(
        """
        CREATE TABLE $BOOK (
            _id INTEGER PRIMARY KEY,
            ${Columns.TITLE} TEXT NOT NULL,
            ${Columns.PAGES} INTEGER
        )
        """.trimIndent(),
    )

    override fun onUpgrade(db: SQLiteDatabase, oldVersion: Int, newVersion: Int) = Unit

    // book has three columns, and the id counts too.
    fun add(title: String, pages: Int) =
        writableDatabase.execSQL("INSERT INTO $BOOK VALUES (?, ?)", arrayOf<Any>(title, pages))

    // book has no column for the author.
    fun add(title: String, author: String) = writableDatabase.insert(
        BOOK,
        null,
        ContentValues().apply {
            put(Columns.TITLE, title)
            put("author", author)
        },
    )

    // The query doesn't ask for the pages.
    fun pagesOfFirst(): Int? = readableDatabase.rawQuery("SELECT ${Columns.TITLE} FROM $BOOK", null).use {
        if (it.moveToFirst()) it.getInt(it.getColumnIndexOrThrow(Columns.PAGES)) else null
    }
}
