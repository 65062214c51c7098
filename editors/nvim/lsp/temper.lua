return require('temper.config').defaults()
